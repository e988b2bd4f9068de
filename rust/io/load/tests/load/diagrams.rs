//! Class diagrams. Beside each in `tests/diagrams` stands a `.txt` with what it is read as.

use crate::{error, load, readable};
use finowl_load::{Diagrams, Loaded, Options, Source};
use finowl_write::render::Renderer;
use std::path::Path;

const FILES: [&str; 7] = [
    "architect.xml",
    "league.md",
    "library.puml",
    "marriage.json",
    "marriage.ttl",
    "shop.uml",
    "tree.ecore",
];

fn path(name: &str) -> String {
    format!("tests/diagrams/{name}")
}

fn read(source: Source<'_>, diagrams: Diagrams) -> Result<Loaded, finowl_load::Error> {
    finowl_load::load(source, &Options { diagrams, strict: true, ..Options::default() })
}

/// Each axiom with its origin, then the unread input and the warnings.
fn listing(Loaded { ontology, warnings, .. }: &Loaded) -> String {
    let renderer = Renderer::new(ontology);
    let axioms = ontology.axioms.iter().enumerate().map(|(index, axiom)| {
        let origin = ontology.origins.get(index).unwrap();
        let element = origin.element.unwrap();
        let bound = element.bound.as_ref().map_or(String::new(), |bound| {
            format!(", {}{}", bound.multiplicity, if bound.is_written { "" } else { " by default" })
        });
        format!("{origin}: {}  [{}{bound}]\n", renderer.readable(axiom), element.description)
    });
    let unread = ontology.unread.iter().map(|text| format!("unread: {text}\n"));
    let warnings = warnings.iter().map(|text| format!("warning: {text}\n"));
    let text: String = axioms.chain(unread).chain(warnings).collect();
    text.replace('\\', "/").replace(&path(""), "")
}

#[test]
fn each_format_gives_its_axioms() {
    let differs = |name: &&str| {
        let found =
            listing(&read(Source::File(Path::new(&path(name))), Diagrams::Required).unwrap());
        let expected = std::fs::read_to_string(path(&format!("{name}.txt"))).unwrap_or_default();
        println!("=== {name}\n{found}");
        !found.lines().eq(expected.lines())
    };
    assert_eq!(Vec::from_iter(FILES.into_iter().filter(differs)), [""; 0]);
}

#[test]
fn an_ontology_stays_one() {
    let ontouml = std::fs::read(path("marriage.ttl")).unwrap();
    let plain = load(&ontouml).unwrap();
    assert!(plain.ontology.vocabulary.individuals.get("urn:x#b").is_some());
    assert!(plain.warnings.iter().any(|warning| warning.contains("--diagram")));

    let quoting = crate::turtle(
        ":A rdfs:subClassOf <https://w3id.org/ontouml#Class> ; rdfs:comment '''\nclassDiagram\nB --|> C\n''' .",
    );
    for diagrams in [Diagrams::Detected, Diagrams::Preferred] {
        assert_eq!(
            readable(&read(Source::Text(&quoting), diagrams).unwrap().ontology),
            "A SubClassOf Class"
        );
    }
    assert!(read(Source::Text("Ontology()"), Diagrams::Required).is_err());
}

#[test]
fn broken_diagrams_are_refused_with_their_line() {
    let xmi = "<xmi:XMI xmlns:xmi='http://www.omg.org/XMI'";
    for (text, cause) in [
        ("@startuml\nclass A\n", "line 1: `@enduml` is missing"),
        ("@startuml\nclass A {\n@enduml", "line 2: this `{` is never closed"),
        ("@startuml\nclass A\nnote left\n@enduml", "line 3: this block is never closed"),
        ("@startuml\nAda -> Ben : hello\n@enduml", "no class diagram"),
        ("classDiagram\nclass A\n}", "line 3: this `}` closes nothing"),
        ("```mermaid\nclassDiagram\nA -- B", "never closed"),
        ("{\"type\": \"Project\",\n\"model\": [", "line 2"),
        (&format!("{xmi}>\n<a>"), "cut short"),
        (&format!("{xmi} xmi.version='1.1'/>"), "XMI 1"),
        (&format!("{xmi}>{}", "<a>".repeat(9999)), "nested more than"),
    ] {
        assert!(error(text).contains(cause), "{text}: {}", error(text));
    }
}

#[test]
fn a_code_page_is_read_with_a_warning() {
    let loaded = load(b"classDiagram\nCaf\xE9 --|> Shop\n").unwrap();
    assert_eq!(readable(&loaded.ontology), "'Café' SubClassOf Shop");
    assert!(loaded.ontology.vocabulary.classes.get("urn:finowl:diagram#Caf%C3%A9").is_some());
    assert!(loaded.warnings[0].starts_with("line 2: the text is not valid UTF-8"));
}

#[test]
fn unread_input_stays_so_when_it_is_saved() {
    let mut ontology = load("classDiagram\nA \"2,4\" -- B").unwrap().ontology;
    assert_eq!(finowl_load::annotate_unread(&mut ontology).len(), 1);
    for name in ["x.ofn", "x.omn", "x.owx", "x.owl", "x.ttl"] {
        let (syntax, mut saved) =
            (finowl_write::convert::Syntax::of_file(name.as_ref()), Vec::new());
        finowl_write::convert::write(&ontology, syntax.unwrap(), &mut saved).unwrap();
        let options = Options { labels_only: true, ..Options::default() };
        let again = finowl_load::load(Source::Bytes(&saved), &options).unwrap().ontology;
        assert!(again.unread.len() == 1 && again.unread[0].contains("`2,4`"), "{name}");
    }
}

#[test]
fn no_damage_makes_a_reader_panic() {
    damage(&FILES, 150);
}

#[test]
#[ignore = "a soak"]
fn no_damage_makes_a_text_parser_panic() {
    damage(&["league.md", "library.puml"], 10_000);
}

/// Each case has a piece of a diagram copied over another.
fn damage(names: &[&str], cases: usize) {
    let mut random = fastrand::Rng::with_seed(1);
    for name in names {
        let text = std::fs::read_to_string(path(name)).unwrap() + "é“";
        for _ in 0..cases {
            let mut chars: Vec<char> = text.chars().collect();
            for _ in 0..random.usize(1..6) {
                let [from, to] = [(); 2].map(|()| {
                    let start = random.usize(..chars.len());
                    start..chars.len().min(start + random.usize(..8))
                });
                chars.splice(to, chars[from].to_vec());
            }
            let damaged = String::from_iter(chars);
            if let Ok(loaded) =
                read(Source::Text(damaged.trim_end_matches(['é', '“'])), Diagrams::Required)
            {
                listing(&loaded);
            }
        }
    }
}

#[test]
fn an_accent_is_one_however_it_is_typed() {
    let loaded = load("classDiagram\nCaf\u{E9} --|> Shop\nBar --|> Cafe\u{301}").unwrap();
    assert_eq!(loaded.ontology.vocabulary.classes.len(), 2 + 3);
}

#[test]
fn a_number_at_an_end_is_read_or_unread() {
    let read = |line: &str| load(format!("@startuml\nclass A\n{line}\n@enduml")).unwrap().ontology;
    assert!(readable(&read("A -- \"at least two\" B")).contains("A SubClassOf A_B min 2 B"));
    for line in ["A [1] -- [2] B", "A -- \"more than two\" B"] {
        assert_eq!(read(line).unread.len(), 1, "{line}");
    }
}

#[test]
fn a_part_of_two_wholes_gets_a_warning() {
    let warnings =
        |more: &str| load(format!("classDiagram\nCar *-- Part\n{more}")).unwrap().warnings;
    assert!(warnings("Bike *-- Wheel\nPart <|-- Wheel")[0].contains("one in all"));
    assert!(warnings("Bike *-- Wheel").is_empty());
}

#[test]
fn a_key_is_whole_or_unread() {
    let text = "@startuml\nclass A {\nx {id}\n}\nclass B extends A {\ny {id}\n}\n@enduml";
    assert!(readable(&load(text).unwrap().ontology).contains("B HasKey x, y"));
    let linked = load(text.replace("@enduml", "B -- \"{id}\" C\n(B, C) .. L\n@enduml")).unwrap();
    assert!(!readable(&linked.ontology).contains("B HasKey"));
    assert!(linked.ontology.unread[0].contains("the identifier of B"));
}

#[test]
fn prose_around_a_diagram_is_passed_over() {
    let diagram = "\n```mermaid\nclassDiagram\n`A\u{A0}1` --|> B\n```\n";
    for prose in ["<h1>Plan</h1>", "Title: plan", "[a link](x)", "classDiagram starts a diagram."] {
        let ontology = load(format!("{prose}{diagram}")).unwrap().ontology;
        assert_eq!((&*readable(&ontology), ontology.unread.len()), ("'A 1' SubClassOf B", 0));
    }
}
