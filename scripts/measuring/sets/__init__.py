"""The sets: single files of real code from installed Debian packages, with fixed flags."""
