//! The rules of home care and deliveries: their keys, their faults and their diagnosis.

mod causes;
mod faults;
mod keys;
mod recipes;
