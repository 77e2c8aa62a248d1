//! The table of cues: words that announce a field, in the languages that references are commonly
//! written in.
//!
//! A row is `CONSTANT = "name": "words";`, and may stand anywhere in the table. Its name must never
//! change, since stored models refer to the kind by it. Words are folded, so case and accents do
//! not matter.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use crate::bit_set::{BitSet, words_for};

/// A set of kinds of cue, each as its position in a list of kinds.
pub(crate) type CueBits = BitSet<{ words_for(CUE_KINDS.len()) }>;

/// The kinds of keyword that a token is. One word can be several: "ed" is an editor or an edition.
///
/// A model reads them through its [`KnownCues`](crate::known::KnownCues).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cues(pub(crate) CueBits);

/// A row of the table.
pub(crate) struct CueKind {
    pub name: &'static str,
    /// Separated by spaces.
    pub words: &'static str,
}

macro_rules! cues {
    ($($(#[$doc:meta])* $constant:ident = $name:literal: $words:literal;)*) => {
        /// The rows of the table, in order.
        pub(crate) const CUE_KINDS: &[CueKind] = &[$(CueKind { name: $name, words: $words },)*];

        impl Cues {
            $($(#[$doc])* pub const $constant: Cues = Cues::named($name);)*
        }
    };
}

cues! {
    /// "In", before the book or proceedings that hold a work.
    IN = "in": "in dans en em içinde w в ins dalam trong teoksessa στο في در 载 見 见 收入 所収";
    /// The "and" between two names.
    AND = "and": "and und et y e i ve och og en и u 和 与 및";
    /// A word that cuts a list of names short.
    ET_AL = "et-al": "al alii others autres otros outros ua др 等 외 ほか 他 vd coll cols \
        colaboradores dkk mfl ym συν همکاران وآخرون inni kol diğerleri ін";
    /// Marks names as those of editors.
    EDITOR = "editor": "ed eds edd editor editors edited hg hgg hrsg hrg hsg herausgegeben \
        herausgeber dir dirs direction coord coords org orgs organizador organizadores \
        organizadora editores editora éditeur éditeurs cura red redactie comp comps compiler ред \
        编 主编 編 主編 編著 편 haz bearb szerk toim redaktør redaktör επιμ editör penyunting \
        редакцией редактор сост 엮음 편저 编著 監修 تحقيق تصحیح";
    /// Marks names as those of translators.
    TRANSLATOR = "translator": "trans transl translated translator translation trad traduit \
        traduction tradução traducción traduzione übers übersetzt übersetzung vert tłum przeł \
        çev пер 译 譯 訳 역 옮김 překlad přeložil przekład tłumaczenie översättning övers suom \
        μτφρ çeviren terjemahan перевод ترجمه ترجمة";
    /// Announces a volume.
    VOLUME = "volume": "vol vols volume volumen volumes v bd band jg jahrgang jahrg t tome tomo \
        tom jaargang jrg cilt т том 巻 卷 권 巻第 卷第 año ano anno année roč ročník årg årgång \
        årgang évf évfolyam vsk jilid tập τόμος τόμ دوره جلد المجلد svazek rocznik";
    /// Announces an issue.
    ISSUE = "issue": "no nos nr n num number numéro número nummer issue iss heft h fasc \
        fascicule sayı z zeszyt вып 号 號 期 호 číslo szám nro nomor broj τεύχος τχ شماره العدد \
        выпуск вип випуск";
    /// Announces pages.
    PAGE = "page": "p pp page pages pg pgs s ss seite seiten pág págs página páginas pagine pagg \
        blz str с стр 頁 页 쪽 ページ hlm halaman trang σελ ص صص صفحه sid sivut oldal стор";
    /// Marks an edition.
    EDITION = "edition": "ed edn edition édition edición edição edizione aufl auflage ausg \
        ausgabe druk wyd baskı изд 版 판 vyd vydání upplaga uppl utgave udgave painos kiadás \
        edisi cetakan έκδοση wydanie basım چاپ الطبعة вид издание";
    /// A season, or a month. The words for months have a table of their own.
    MONTH = "month": "spring summer autumn fall winter printemps automne hiver frühjahr sommer \
        herbst primavera verano";
    /// Describes a thesis.
    THESIS = "thesis": "thesis dissertation diss phd doctoral master masters msc thèse mémoire \
        doctorat tese tesis tesi dissertação doutorado mestrado doctorado maestría diplomarbeit \
        masterarbeit magisterarbeit doktorarbeit habilitationsschrift habilitation proefschrift \
        rozprawa tezi дис диссертация автореф 博士論文 学位论文 博士学位论文 硕士学位论文 \
        박사학위논문 석사학위논문 skripsi disertasi avhandling afhandling väitöskirja értekezés \
        disertační diplomová bakalářská magisterska doktorska διατριβή дисс диссертации \
        автореферат 修士論文 碩士論文 博士论文 硕士论文 masterthesis bachelorarbeit";
    /// Describes a report or a working paper.
    REPORT = "report": "report rep rapport bericht informe relatório technical tech working \
        discussion paper papers memo memorandum arbeitspapier arbeitsbericht forschungsbericht \
        diskussionspapier tr отчет";
    /// Part of the name of a conference or its proceedings.
    MEETING = "meeting": "proceedings proc conference conf symposium symp workshop congress \
        meeting colloquium colloque congrès actes actas anais atti convegno congreso congresso \
        tagung kongress konferenz seminário simpósio encontro jornadas конференции конф \
        конференция конференції конференций симпозиума konference konferencji konferansı \
        sempozyumu kongresi prosiding conferência conferencia conférence simposio";
    /// Part of the name of a journal.
    JOURNAL = "journal": "journal j review rev revue revista rivista zeitschrift bulletin bull \
        annals ann annales quarterly letters lett transactions acta archiv archives magazine \
        cahiers jahrbuch tijdschrift cadernos cuadernos dergisi журнал вестник newsletter times";
    /// Part of the name of a publisher.
    PUBLISHER = "publisher": "press publishers publisher publishing publications publ pub verlag \
        verl éditions editions editora editorial ediciones edizioni editore presses books inc ltd \
        co sons uitgeverij wydawnictwo yayınları издательство springer wiley elsevier routledge";
    /// Part of the name of a university or an institute.
    INSTITUTION = "institution": "university univ universität université universidad universidade \
        università universiteit uniwersytet üniversitesi университет institute institut instituto \
        istituto inst college school department dept faculty faculdade facultad hochschule école \
        laboratory";
    /// Part of the name of any other organisation.
    ORGANISATION = "organisation": "organization organisation organização organización \
        association associação asociación society sociedade sociedad société committee comité \
        commission kommission comissão comisión council conseil conselho consejo ministry \
        ministerium bundesministerium ministère ministério ministero agency agência agence office \
        bureau bundesamt amt bundesanstalt bundesagentur foundation fundação fundación fondation \
        stiftung consortium collaboration group team network project centre center centers centro \
        zentrum service services authority government administration board bank corporation \
        company gmbh federation nations national international federal secretaria survey \
        initiative programme program academy gesellschaft verband verein union investigators \
        bundestag bundesregierung institutes statistics collab collaborators collaborative trial \
        fund";
    /// Announces the date on which a work was read.
    ACCESSED = "accessed": "accessed retrieved cited viewed visited consulted access consulté \
        consultado consulta acesso acceso acessado citado accesso consultato zugriff abgerufen \
        abruf aufgerufen zugegriffen stand geraadpleegd dostęp erişim обращения recuperado 閲覧 \
        접속 diakses hämtad hentet viitattu citováno звернення letöltve 検索日 검색일 アクセス";
    /// Announces a web address.
    ONLINE = "online": "available online internet url disponible disponível disponibile \
        verfügbar abrufbar ligne línea web website доступа dostupné tersedia tillgänglig \
        tilgjengelig saatavissa dostępny режим доступу";
    /// Announces a DOI.
    DOI = "doi": "doi";
    /// Announces an arXiv identifier.
    ARXIV = "arxiv": "arxiv corr";
    /// Announces a PubMed identifier.
    PMID = "pmid": "pmid pubmed";
    /// Announces an ISBN.
    ISBN = "isbn": "isbn";
    /// Part of the name of a series.
    SERIES = "series": "series ser serie série reihe schriftenreihe schriften collection coll \
        colección coleção collana lecture lncs monographs";
    /// The particle of a family name.
    PARTICLE = "particle": "van von de der den del della delle degli dei di da das do dos du des \
        la le las los ten ter te zu zur zum vom af av el al bin ibn op het dal";
    /// The suffix of a name.
    SUFFIX = "suffix": "jr sr júnior junior filho neto sobrinho";
    /// An article, a preposition or the like.
    FUNCTION_WORD = "function-word": "the a an of for on to with from by at as its is are des die \
        das dem der den ein eine einer für im zur zum mit von bei über la le les l un une du pour \
        sur au aux par el los las una para por con o os um uma na no nas nos ao do da il lo gli \
        per nel nella het een voor";
    /// Stands in place of a date.
    UNDATED = "undated": "forthcoming nd sd oj press prelo prensa druck erscheinen paraître \
        submitted accepted unpublished";
    /// Marks a supplement, a part or a special issue.
    SUPPLEMENT = "supplement": "suppl supplement supl suplemento pt part teil sonderheft \
        sonderband beiheft special spec esp";
    /// Points back to an earlier reference or author.
    REPEAT = "repeat": "ibid ibidem ebd ebenda idem id ders dies op cit loc aao supra";
    /// Introduces a citation in a note.
    SIGNAL = "signal": "see cf vgl siehe voir véase ver vedi cfr also compare";
    /// Other wording that styles, databases and publishers' sites put around the fields.
    WORDING = "wording": "preprint preprints eprint eprints prints abs article art artikel paper \
        presented archived original originally published work pmcid pmc central issn eissn version \
        crossref google scholar medline scopus inspire inspires spires search pdf free full text \
        link last date дата inventor inventors assignee";
}

impl Cues {
    /// No kind at all.
    pub const NONE: Cues = Cues(CueBits::EMPTY);

    /// Words that announce or link fields, and belong to none.
    pub const ANNOUNCING: Cues = Cues::IN
        .union(Cues::AND)
        .union(Cues::ET_AL)
        .union(Cues::EDITOR)
        .union(Cues::TRANSLATOR)
        .union(Cues::VOLUME)
        .union(Cues::ISSUE)
        .union(Cues::PAGE)
        .union(Cues::ONLINE)
        .union(Cues::ACCESSED)
        .union(Cues::DOI)
        .union(Cues::ARXIV)
        .union(Cues::PMID)
        .union(Cues::ISBN)
        .union(Cues::FUNCTION_WORD)
        .union(Cues::SIGNAL)
        .union(Cues::REPEAT);

    /// The kind in this row of the table.
    pub(crate) const fn from_row(row: usize) -> Cues {
        Cues(CueBits::EMPTY.with(row))
    }

    /// The kind with this name, for the constants of the table.
    const fn named(name: &str) -> Cues {
        let mut row = 0;
        while !CUE_KINDS[row].name.eq_ignore_ascii_case(name) {
            row += 1;
        }
        Cues::from_row(row)
    }

    /// The same as `self | other`, but usable in a constant.
    #[inline]
    pub const fn union(self, other: Cues) -> Cues {
        Cues(self.0.union(other.0))
    }

    /// Whether the two have a kind in common.
    #[inline]
    pub const fn intersects(self, other: Cues) -> bool {
        !self.0.intersection(other.0).is_empty()
    }
}

impl BitOr for Cues {
    type Output = Cues;

    #[inline]
    fn bitor(self, other: Cues) -> Cues {
        self.union(other)
    }
}

impl BitOrAssign for Cues {
    #[inline]
    fn bitor_assign(&mut self, other: Cues) {
        *self = self.union(other);
    }
}

impl BitAnd for Cues {
    type Output = Cues;

    #[inline]
    fn bitand(self, other: Cues) -> Cues {
        Cues(self.0.intersection(other.0))
    }
}
