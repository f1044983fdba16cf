//! A small safe face on HiGHS.
