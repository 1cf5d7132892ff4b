"""A song's recordings, from a file on the disk to what the player is given.

recording    a sound file with its alignment: the teacher's, or one that the student made here
take         one unbroken singing of a passage in a recording, by anyone. A class has many, and the student's own has one
alignment    a recording's takes, and its Sa
playlist     for each line of the song, the take that is played

`attach` makes a `Recording` of a file, `store` keeps it, `taps` corrects it, and `SongRecordings.playlist` hands it to a plan.
"""
