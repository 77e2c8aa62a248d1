//! Words that announce a field, in the languages that references are commonly written in.

use std::ops::BitOr;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::text::folded_hash;

/// The kinds of keyword that a token is. One word can be several: "ed" is an editor or an edition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cues(u32);

macro_rules! cues {
    ($($name:ident = $bit:literal: $words:expr;)*) => {
        impl Cues {
            $(pub const $name: Cues = Cues(1 << $bit);)*
        }
        const WORDS: &[(Cues, &str)] = &[$((Cues::$name, $words),)*];
    };
}

// Model files depend on the bits. Words are folded, so case and accents do not matter.
cues! {
    IN = 0: "in dans en em içinde w в ins";
    AND = 1: "and und et y e i ve och og en и u 和 与 및";
    ET_AL = 2: "al alii others autres otros outros ua др 等 외 ほか 他 vd coll cols colaboradores";
    EDITOR = 3: "ed eds edd editor editors edited hg hgg hrsg hrg hsg herausgegeben herausgeber dir dirs direction \
        coord coords org orgs organizador organizadores organizadora editores editora éditeur éditeurs cura red \
        redactie comp comps compiler ред 编 主编 編 主編 編著 편 haz bearb";
    TRANSLATOR = 4: "trans transl translated translator translation trad traduit traduction tradução traducción \
        traduzione übers übersetzt übersetzung vert tłum przeł çev пер 译 譯 訳 역 옮김";
    VOLUME = 5: "vol vols volume volumen volumes v bd band jg jahrgang jahrg t tome tomo tom jaargang jrg cilt т том \
        巻 卷 권 巻第 卷第 año ano anno année";
    ISSUE = 6: "no nos nr n num number numéro número nummer issue iss heft h fasc fascicule sayı z zeszyt вып 号 號 期 호";
    PAGE = 7: "p pp page pages pg pgs s ss seite seiten pág págs página páginas pagine pagg blz str с стр 頁 页 쪽 ページ";
    EDITION = 8: "ed edn edition édition edición edição edizione aufl auflage ausg ausgabe druk wyd baskı изд 版 판";
    MONTH = 9: "spring summer autumn fall winter printemps automne hiver frühjahr sommer herbst primavera verano";
    THESIS = 10: "thesis dissertation diss phd doctoral master masters msc thèse mémoire doctorat tese tesis tesi \
        dissertação doutorado mestrado doctorado maestría diplomarbeit masterarbeit magisterarbeit doktorarbeit \
        habilitationsschrift habilitation proefschrift rozprawa tezi дис диссертация автореф 博士論文 学位论文 \
        博士学位论文 硕士学位论文 박사학위논문 석사학위논문";
    REPORT = 11: "report rep rapport bericht informe relatório technical tech working discussion paper papers memo \
        memorandum arbeitspapier arbeitsbericht forschungsbericht diskussionspapier tr отчет";
    MEETING = 12: "proceedings proc conference conf symposium symp workshop congress meeting colloquium colloque \
        congrès actes actas anais atti convegno congreso congresso tagung kongress konferenz seminário simpósio \
        encontro jornadas конференции конф";
    JOURNAL = 13: "journal j review rev revue revista rivista zeitschrift bulletin bull annals ann annales quarterly \
        letters lett transactions acta archiv archives magazine cahiers jahrbuch tijdschrift cadernos cuadernos \
        dergisi журнал вестник newsletter times";
    PUBLISHER = 14: "press publishers publisher publishing publications publ pub verlag verl éditions editions \
        editora editorial ediciones edizioni editore presses books inc ltd co sons uitgeverij wydawnictwo yayınları \
        издательство springer wiley elsevier routledge";
    INSTITUTION = 15: "university univ universität université universidad universidade università universiteit \
        uniwersytet üniversitesi университет institute institut instituto istituto inst college school department \
        dept faculty faculdade facultad hochschule école laboratory";
    ORGANISATION = 16: "organization organisation organização organización association associação asociación society \
        sociedade sociedad société committee comité commission kommission comissão comisión council conseil conselho \
        consejo ministry ministerium bundesministerium ministère ministério ministero agency agência agence office \
        bureau bundesamt amt bundesanstalt bundesagentur foundation fundação fundación fondation stiftung consortium \
        collaboration group team network project centre center centers centro zentrum service services authority \
        government administration board bank corporation company gmbh federation nations national international \
        federal secretaria survey initiative programme program academy gesellschaft verband verein union investigators \
        bundestag bundesregierung institutes statistics collab collaborators collaborative trial fund";
    ACCESSED = 17: "accessed retrieved cited viewed visited consulted access consulté consultado consulta acesso acceso \
        acessado citado accesso consultato zugriff abgerufen abruf aufgerufen zugegriffen stand geraadpleegd dostęp \
        erişim обращения recuperado 閲覧 접속";
    ONLINE = 18: "available online internet url disponible disponível disponibile verfügbar abrufbar ligne línea web \
        website доступа";
    DOI = 19: "doi";
    ARXIV = 20: "arxiv corr";
    PMID = 21: "pmid pubmed";
    ISBN = 22: "isbn";
    SERIES = 23: "series ser serie série reihe schriftenreihe schriften collection coll colección coleção collana \
        lecture lncs monographs";
    PARTICLE = 24: "van von de der den del della delle degli dei di da das do dos du des la le las los ten ter te zu zur \
        zum vom af av el al bin ibn op het dal";
    SUFFIX = 25: "jr sr júnior junior filho neto sobrinho";
    FUNCTION_WORD = 26: "the a an of for on to with from by at as its is are des die das dem der den ein eine einer \
        für im zur zum mit von bei über la le les l un une du pour sur au aux par el los las una para por con o os um \
        uma na no nas nos ao do da il lo gli per nel nella het een voor";
    UNDATED = 27: "forthcoming nd sd oj press prelo prensa druck erscheinen paraître submitted accepted unpublished";
    SUPPLEMENT = 28: "suppl supplement supl suplemento pt part teil sonderheft sonderband beiheft special spec esp";
    REPEAT = 29: "ibid ibidem ebd ebenda idem id ders dies op cit loc aao supra";
    SIGNAL = 30: "see cf vgl siehe voir véase ver vedi cfr also compare";
}

const MONTHS: [&str; 12] = [
    "january jan januar jänner janvier janv enero ene janeiro gennaio gen januari stycznia ocak января",
    "february feb februar février févr fév febrero fevereiro febbraio februari lutego şubat февраля",
    "march mar märz mrz mars marzo março maart marca mart марта",
    "april apr avril avr abril abr aprile kwietnia nisan апреля",
    "may mai mayo maio maggio mag mei maja mayıs мая",
    "june jun juni juin junio junho giugno giu czerwca haziran июня",
    "july jul juli juillet juil julio julho luglio lug lipca temmuz июля",
    "august aug août agosto ago augustus sierpnia ağustos августа",
    "september sep sept septembre septiembre setembro set settembre września eylül сентября",
    "october oct oktober okt octobre octubre outubro out ottobre ott października ekim октября",
    "november nov novembre noviembre novembro listopada kasım ноября",
    "december dec dezember dez décembre diciembre dic dezembro dicembre grudnia aralık декабря",
];

#[derive(Clone, Copy, Default)]
struct Keyword {
    cues: Cues,
    month: Option<u8>,
}

static KEYWORDS: LazyLock<FxHashMap<u64, Keyword>> = LazyLock::new(|| {
    let months = (1..)
        .zip(MONTHS)
        .map(|(month, words)| (Cues::MONTH, Some(month), words));
    let mut keywords = FxHashMap::<u64, Keyword>::default();
    for (cues, month, words) in WORDS
        .iter()
        .map(|&(cues, words)| (cues, None, words))
        .chain(months)
    {
        for word in words.split_whitespace() {
            let keyword = keywords.entry(folded_hash(word)).or_default();
            *keyword = Keyword {
                cues: keyword.cues | cues,
                month,
            };
        }
    }
    keywords
});

/// The month, from 1, that the word with this folded hash names.
pub fn month_number(word: u64) -> Option<u8> {
    KEYWORDS.get(&word)?.month
}

impl Cues {
    pub const NONE: Cues = Cues(0);

    /// Words that announce or link fields, and belong to none.
    pub const ANNOUNCING: Cues = Cues(
        Cues::IN.0
            | Cues::AND.0
            | Cues::ET_AL.0
            | Cues::EDITOR.0
            | Cues::TRANSLATOR.0
            | Cues::VOLUME.0
            | Cues::ISSUE.0
            | Cues::PAGE.0
            | Cues::ONLINE.0
            | Cues::ACCESSED.0
            | Cues::DOI.0
            | Cues::ARXIV.0
            | Cues::PMID.0
            | Cues::ISBN.0
            | Cues::FUNCTION_WORD.0
            | Cues::SIGNAL.0
            | Cues::REPEAT.0,
    );

    /// The cues of the word with this folded hash.
    pub fn of(word: u64) -> Cues {
        KEYWORDS
            .get(&word)
            .map_or(Cues::NONE, |keyword| keyword.cues)
    }

    #[inline]
    pub const fn intersects(self, other: Cues) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }
}

impl BitOr for Cues {
    type Output = Cues;

    #[inline]
    fn bitor(self, other: Cues) -> Cues {
        Cues(self.0 | other.0)
    }
}
