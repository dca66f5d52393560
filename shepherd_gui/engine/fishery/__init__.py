"""Stock-recruit fits, yield and reference points."""
