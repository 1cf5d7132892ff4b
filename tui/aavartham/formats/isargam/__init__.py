"""iSargam: printed sargam notation in Unicode, with combining marks for octave, speed and ornament."""
