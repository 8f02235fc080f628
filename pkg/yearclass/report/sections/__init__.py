"""The sections of the assessment document. Each turns an `Assessment` into blocks."""
