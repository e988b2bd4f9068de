//! Sizes and closed names, from annotations and from options.

use crate::builder::{Builder, Document};
use crate::error::{Error, Result, quote};
use crate::{Options, iri, manchester};
use finowl_model::ontology::{
    AnnotationValue, Axiom, CLOSED, DataProperty, Entity, ObjectProperty, Ontology, SIZE, Size,
    Vocabulary,
};
use rustc_hash::FxHashSet;

pub(crate) fn is_property(iri: &str) -> bool {
    iri == SIZE || iri == CLOSED
}

fn is_closed(text: &str) -> std::result::Result<bool, String> {
    match text.trim() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(format!("{} is neither `true` nor `false`", quote(text))),
    }
}

fn about(subject: &str, property: &str, cause: &str) -> String {
    let what = if property == SIZE { "the size" } else { "the closing" };
    format!("in {what} of {}: {cause}", iri::show(subject))
}

/// Checks the value while its place is known. What the subject is may be declared only later.
pub(crate) fn check(
    vocabulary: &Vocabulary,
    subject: &str,
    property: &str,
    value: AnnotationValue,
) -> std::result::Result<(), String> {
    let checked = match value {
        AnnotationValue::Resource(_) => Err("the value has to be a literal".into()),
        AnnotationValue::Literal(text) => match vocabulary.literals.parts(text).lexical {
            text if property == SIZE => text.parse::<Size>().map(drop),
            text => is_closed(text).map(drop),
        },
    };
    checked.map_err(|cause| about(subject, property, &cause))
}

/// The axiom that an annotation with [`SIZE`] or [`CLOSED`] stands for. There is none for a name
/// that is said not to be closed.
///
/// ```
/// use finowl_model::ontology::{SIZE, Vocabulary};
///
/// let mut vocabulary = Vocabulary::default();
/// assert!(finowl_load::population(&mut vocabulary, "urn:Guest", SIZE, "48").is_err());
/// let guest = vocabulary.classes.intern("urn:Guest");
/// let axiom = finowl_load::population(&mut vocabulary, "urn:Guest", SIZE, "48")?.unwrap();
/// assert_eq!(axiom.size(), Some((guest, "48".parse().unwrap())));
/// # Ok::<(), finowl_load::Error>(())
/// ```
pub fn population(
    vocabulary: &mut Vocabulary,
    subject: &str,
    property: &str,
    text: &str,
) -> Result<Option<Axiom>> {
    let fail = |cause: &str| Error::new(about(subject, property, cause));
    let class = vocabulary.classes.get(subject);
    if property == SIZE {
        let size = text.parse().map_err(|cause: String| fail(&cause))?;
        let class = class.ok_or_else(|| fail("the ontology has no such class"))?;
        return Ok(Some(Axiom::sized(vocabulary, class, size)));
    } else if !is_closed(text).map_err(|cause| fail(&cause))? {
        return Ok(None);
    }
    let role = vocabulary.object_properties.get(subject).map(Entity::ObjectProperty);
    let data = vocabulary.data_properties.get(subject).map(Entity::DataProperty);
    match Vec::from_iter(class.map(Entity::Class).into_iter().chain(role).chain(data))[..] {
        [Entity::ObjectProperty(ObjectProperty::TOP) | Entity::DataProperty(DataProperty::TOP)] => {
            Err(fail("a top property cannot be closed"))
        }
        [name] => Ok(Some(Axiom::closed(name))),
        [] => Err(fail("the ontology has no such class or property")),
        _ => Err(fail("the IRI names more than one class or property")),
    }
}

/// Adds an axiom for each size and closing among the annotations.
pub(crate) fn read(builder: &mut Builder<'_>, documents: &[Document]) -> Result<()> {
    let Ontology { vocabulary, annotations, axioms, .. } = &mut *builder.ontology;
    let properties = [SIZE, CLOSED].map(|iri| vocabulary.resources.get(iri));
    let mut seen = FxHashSet::default();
    for annotation in &*annotations {
        if let AnnotationValue::Literal(text) = annotation.value
            && properties.contains(&Some(annotation.property))
        {
            let text = vocabulary.literals.parts(text).lexical.to_owned();
            let [subject, property] = [annotation.subject, annotation.property]
                .map(|name| vocabulary.resources.name(name).to_owned());
            let axiom = population(vocabulary, &subject, &property, &text).map_err(|error| {
                let place = builder.populations.get(&[annotation.subject, annotation.property]);
                let Some(&(file, line)) = place else { return error };
                let document = documents.iter().find(|document| document.file == file);
                Error::on_line(line, 0, error).in_file(document.map_or("", |own| &own.name))
            })?;
            axioms.extend(axiom.filter(|axiom| seen.insert(axiom.clone())));
        }
    }
    Ok(())
}

/// Annotates a loaded ontology with [`SIZE`] or [`CLOSED`], and adds the axiom. The name is a short
/// name, a label, a prefixed name or an IRI.
pub fn annotate(ontology: &mut Ontology, name: &str, property: &str, text: &str) -> Result<()> {
    let options = Options::default();
    let mut builder = Builder::new(ontology, &options);
    let subject = manchester::read_name(&mut builder, name)?;
    let axiom = population(&mut builder.ontology.vocabulary, &subject, property, text)?;
    let value = AnnotationValue::Literal(builder.plain_literal(text, ""));
    if let Some(axiom) = axiom.filter(|axiom| !builder.ontology.axioms.contains(axiom)) {
        builder.annotation(&subject, property, value).map_err(Error::new)?;
        builder.ontology.axioms.push(axiom);
    }
    Ok(())
}
