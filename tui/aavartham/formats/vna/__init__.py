"""VNA, the Veena Notation Archive: this project's own notation, extended to hold all that the model holds."""
