"""Tables on screen: editable ones over the document, and read-only ones over reports."""
