"""The four ways to serve a study's riders, set side by side."""
