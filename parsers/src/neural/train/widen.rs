//! Makes room for more fields in a trained tagger.

use parsrec_learn::lattice::{Labels, Widening};

use crate::neural::layout::Layout;
use crate::neural::quantised::QuantisedWeights;
use crate::neural::tagger::Tagger;
use crate::schema::Schema;

impl Tagger {
    /// This tagger with a schema that begins with its own, and no weights yet for what is new.
    pub(crate) fn widened(&self, schema: Schema) -> Tagger {
        let mut tagger = self.with_labels(schema.labels());
        tagger.schema = schema;
        tagger
    }

    /// This tagger with room for more labels.
    pub(crate) fn with_labels(&self, labels: Labels) -> Tagger {
        let mut weights = self.weights.clone();
        if labels != weights.layout.labels {
            let layout = Layout::new(&self.settings, labels).expect("only the labels have changed");
            weights.bytes = widened_bytes(&self.weights, &layout).into();
            weights.layout = layout;
        }
        let vocabulary = self.vocabulary.clone();
        let schema = self.schema.clone();
        Tagger::new(self.settings.clone(), schema, vocabulary, weights)
    }
}

/// The bytes for the `new` layout. Only the output layer and the transitions depend on the labels,
/// and they lie between the other layers and the table.
fn widened_bytes(weights: &QuantisedWeights, new: &Layout) -> Vec<u8> {
    let old = &weights.layout;
    let widening = Widening::new(old.labels, new.labels);
    let mut bytes = weights.bytes[..old.output.matrix.start].to_vec();

    // The bias follows the matrix, like one more row of it.
    let output = &weights.bytes[old.output.matrix.start..old.output.bias.end];
    for padded_row in output.chunks_exact(old.output.outputs) {
        let mut row = widening.rows(&padded_row[..old.labels.scores_per_token()]);
        row.resize(new.output.outputs, 0);
        bytes.extend(row);
    }

    let transitions: &[i8] = bytemuck::cast_slice(&weights.bytes[old.transitions.clone()]);
    bytes.extend_from_slice(bytemuck::cast_slice(&widening.transitions(transitions)));

    bytes.extend_from_slice(&weights.bytes[old.size()..]);
    bytes
}
