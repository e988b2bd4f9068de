use crate::{assert_same, data, load};
use finowl_load::load_file;

#[test]
fn obo_means_what_the_functional_syntax_beside_it_says() {
    let [obo, expected] = ["cells.obo", "cells.ofn"].map(|name| load_file(data(name)).unwrap());
    assert_same(&obo, &expected, "cells.obo");
    assert_eq!(obo.iri, expected.iri);
}

#[test]
fn an_unknown_stanza_is_unread() {
    let ontology = load("[Term]\nid: A:1\n\n[Rule]\nid: r\n").unwrap().ontology;
    assert_eq!(ontology.unread, ["line 4: OBO has no stanza `Rule`"]);
}
