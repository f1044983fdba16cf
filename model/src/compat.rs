//! Released items under their old names.

impl crate::Verdict {
    #[deprecated(note = "use `is_feasible`")]
    pub fn is_sound(&self) -> bool {
        self.is_feasible()
    }
}
