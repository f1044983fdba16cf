//! Splits jobs across workers and collects plans and bounds.
