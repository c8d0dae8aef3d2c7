"""The number of this release, which each saved file records."""

RELEASE = "0.4.0"
