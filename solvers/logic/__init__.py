"""The one definition of "it works", and the kinds of value that it can be evaluated on."""
