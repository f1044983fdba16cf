//! The names of the exact models.

use crate::v1::ExactModel;

/// The name that `--method` knows a model by.
pub fn exact_model_name(model: ExactModel) -> &'static str {
    match model {
        ExactModel::Unspecified | ExactModel::Mip => "mip",
        ExactModel::MipClassic => "mip-classic",
        ExactModel::Cp => "cp",
        ExactModel::Partition => "partition",
    }
}
