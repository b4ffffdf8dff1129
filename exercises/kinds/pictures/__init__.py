"""The pictures that exercises need beyond the diagrams of `fits`."""
