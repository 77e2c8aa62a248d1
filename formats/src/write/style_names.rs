//! Makes a style's lists of names print.
//!
//! CSL lets a `names` element omit its `name`. The processor then takes the list for empty, so that
//! Vancouver would lose its authors.

use hayagriva::citationberg::{IndependentStyle, LayoutRenderingElement, Name, NamesChild};

/// Gives a `name` without settings to each `names` that has none.
pub(super) fn add_missing_name_elements(style: &mut IndependentStyle) {
    add_among(&mut style.citation.layout.elements);
    if let Some(bibliography) = &mut style.bibliography {
        add_among(&mut bibliography.layout.elements);
    }
    for definition in &mut style.macros {
        add_among(&mut definition.children);
    }
}

/// The `names` within a `substitute` are left alone, since they inherit their `name`.
fn add_among(elements: &mut [LayoutRenderingElement]) {
    for element in elements {
        match element {
            LayoutRenderingElement::Names(names)
                if names.name().is_none() && !names.children.is_empty() =>
            {
                names.children.insert(0, NamesChild::Name(Name::default()));
            }
            LayoutRenderingElement::Group(group) => add_among(&mut group.children),
            LayoutRenderingElement::Choose(choice) => {
                add_among(&mut choice.if_.children);
                for branch in &mut choice.else_if {
                    add_among(&mut branch.children);
                }
                if let Some(branch) = &mut choice.otherwise {
                    add_among(&mut branch.children);
                }
            }
            _ => {}
        }
    }
}
