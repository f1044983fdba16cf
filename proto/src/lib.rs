//! The syncroute.v1 protocol and its conversions.
