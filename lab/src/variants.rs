//! Reads the description of a variant of a shipped parser, such as `fused,epochs=1,subwords=false`.

use anyhow::{Result, bail};
use parsrec_parsers::crf::CrfSettings;
use parsrec_parsers::features::FeatureSet;
use parsrec_parsers::neural::TaggerSettings;

use crate::recipes::{self, Architecture, Recipe};

/// The recipe that `variant` names, with its changes. A setting without a value is switched on.
pub fn recipe(variant: &str) -> Result<Recipe> {
    let mut parts = variant.split(',');
    let mut recipe = recipes::named(parts.next().unwrap_or_default())?;
    for change in parts {
        let (key, value) = change.split_once('=').unwrap_or((change, "true"));
        if key == "generated" {
            recipe.generated_draws = value.parse()?;
            continue;
        }
        match &mut recipe.architecture {
            Architecture::Crf(settings) => change_crf(settings, key, value)?,
            Architecture::Tagger(settings) => change_tagger(settings, key, value)?,
            Architecture::Transformer(_) => return no_such_setting(key),
        }
    }
    Ok(recipe)
}

fn change_crf(settings: &mut CrfSettings, key: &str, value: &str) -> Result<()> {
    match key {
        "epochs" => settings.epochs = value.parse()?,
        "features" => settings.features = feature_set(value)?,
        "subwords" => settings.subwords = value.parse()?,
        _ => return no_such_setting(key),
    }
    Ok(())
}

fn change_tagger(settings: &mut TaggerSettings, key: &str, value: &str) -> Result<()> {
    match key {
        "epochs" => settings.epochs = value.parse()?,
        "features" => settings.sources.features = feature_set(value)?,
        "subwords" => settings.sources.subwords = value.parse()?,
        "words" => settings.sources.words = value.parse()?,
        "characters" => settings.sources.characters = value.parse()?,
        "hidden" => settings.hidden = value.parse()?,
        "layers" => settings.layers = value.parse()?,
        "dropout" => settings.dropout = value.parse()?,
        "rate" => settings.learning_rate = value.parse()?,
        _ => return no_such_setting(key),
    }
    Ok(())
}

/// By the name that model files give it.
fn feature_set(name: &str) -> Result<FeatureSet> {
    Ok(serde_json::from_value(name.into())?)
}

fn no_such_setting<T>(key: &str) -> Result<T> {
    bail!("{key:?} is no setting of this parser")
}
