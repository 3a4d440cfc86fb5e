"""What the tests measure with. Nothing here imports gearsolid."""
