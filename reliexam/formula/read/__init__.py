"""From text to a written formula."""
