"""Class lists in: bytes → `cells` → `columns` → `reader`. Nothing here stores anything."""
