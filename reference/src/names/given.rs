//! Common given names, which tell "Dumont Nathalie" from "Nathalie Dumont".

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use crate::text::folded_hash;

/// Folded, and separated by spaces.
const COMMON: &str = "\
    adam adrian adriana agnes alain alan albert alberto albrecht alejandro alessandro alex \
    alexander alexandra alexandre alfred alice alison amy ana anders andre andrea andreas andrew \
    angela angelika ann anna anne annette annie anthony antoine anton antonio arthur axel barbara \
    beate beatrice beatriz ben benjamin benoit bernard bernd bernhard bertrand bettina bill birgit \
    bob brian brigitte bruce bruno camille carl carla carlo carlos carmen carol caroline catherine \
    cecile celine chantal charles charlotte chris christa christian christiane christina christine \
    christoph christophe christopher claire clara claude claudia claudio claus colin craig \
    cristina dan daniel daniela daniele danielle david deborah denis denise dennis derek detlef \
    diana diane didier diego dieter dietrich dirk dominique donald doris dorothy douglas eberhard \
    edgar edmund eduardo edward elena elisabeth elizabeth ellen emile emily emma emmanuel enrico \
    enrique eric erich erik erika ernest ernst erwin etienne eugene eva fabien fabio fabrice \
    federico felipe felix fernanda fernando florence florian francesca francesco francis francisco \
    franck franco francois francoise frank franz fred frederic frederick friedrich fritz gabriel \
    gabriele gary genevieve geoffrey georg george georges gerald gerard gerd gerhard gilbert \
    gilles giorgio giovanni gisela giulia giuseppe gregory guido guillaume gunter gunther gustav \
    gustavo guy hannah hans harald harold harry hartmut heike heiner heinrich heinz helen helena \
    helene helga helmut henri henrik henry herbert hermann herve holger horst howard hubert hugh \
    hugo ian ingrid irene isaac isabel isabelle ivan jack jacob jacqueline jacques james jan jane \
    janet jason javier jean jeanne jeff jeffrey jennifer jens jeremy jerome jessica jim joachim \
    joan joao jochen joe joel johann johanna johannes john jonathan jorg jorge jose josef joseph \
    joshua juan judith jules julia julian julie julien julio jurgen jutta karen karin karl \
    katharina katherine kathleen kathryn keith kenneth kevin klaus kurt lars laura laurence \
    laurent lawrence leo leon leonard leonardo linda lisa lothar louis louise luc luca lucia \
    lucien ludwig luigi luis luiz lutz manfred manuel marc marcel marcelo marco marcos marcus \
    margaret maria marianne marie mario marion mark markus marta martha martin martina martine \
    mary massimo mathieu matthew matthias maurice max michael michel michele michelle miguel mike \
    monika monique nancy natalia nathalie nathan neil nicholas nicola nicolas nicole niklas nina \
    noam norbert norman olga oliver olivier oscar otto pablo paola paolo pascal patrice patricia \
    patrick paul paula paulo pedro peter petra philip philipp philippe pierre pietro rachel rafael \
    rainer ralf ralph raymond rebecca regina reinhard reinhold renate rene ricardo richard rita \
    robert roberto rodrigo roger roland rolf ronald rosa rudiger rudolf ruth sabine samuel sandra \
    sara sarah sebastian sebastien serge sergio siegfried silvia simon simone sophie stefan \
    stefano stephan stephane stephanie stephen steve steven stuart susan susanne suzanne sven \
    sylvain sylvia sylvie teresa theodor theodore thierry thomas tim timothy tobias tom tony udo \
    ulrich ulrike ursula ute uwe valerie vera veronique victor vincent virginia vladimir volker \
    walter werner wilfried wilhelm willem william wolfgang xavier yves";

static HASHES: LazyLock<FxHashSet<u64>> =
    LazyLock::new(|| COMMON.split_whitespace().map(folded_hash).collect());

/// Whether the word with this folded hash is a common given name.
pub(super) fn is_common_given(word: u64) -> bool {
    HASHES.contains(&word)
}
