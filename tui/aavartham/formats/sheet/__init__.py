"""Class sheets: the informal notation that teachers type, read from plain text or from a PDF."""
