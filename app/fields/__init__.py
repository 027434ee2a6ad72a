"""Every editable field of the model, described once for the property panel and the tables. No Qt."""
