"""Everything that listens to a voice. Each folder is one task, and is used only through the names in its `__init__`.

pitch       sound to a pitch track: the tracker, and telling a voice from silence, talk and a drone
following   a pitch track to the notes of a song, by dynamic time warping
tonic       the singer's Sa and pace
tala        the cycles of steady singing, found or tapped, and which aavartham each is
alignment   a recording to its takes
marks       a verdict on each swara
live        the microphone: a buffer, the tuner, and the speaker's bleed
"""
