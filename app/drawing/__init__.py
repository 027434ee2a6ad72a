"""Where things go in a drawing, and figures for paper. No Qt."""
