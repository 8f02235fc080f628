"""Other tools' inputs as projects, and their outputs as Fits."""
