"""Charts, sections and the rendering of documents."""
