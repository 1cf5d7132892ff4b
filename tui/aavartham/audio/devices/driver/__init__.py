"""The program that holds a sound device open, so that its callback never waits for the interface's GIL.

It is run as a package of its own, since the rest would only make it larger and slower to start. So its imports are relative.
"""
