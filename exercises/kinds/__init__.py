"""One pure module for each kind of exercise; `registry` lists them."""
