"""The frame around the stages: shafts, main bearings, seals, housing and flanges. It is a preliminary design."""
