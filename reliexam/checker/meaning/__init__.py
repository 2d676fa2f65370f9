"""From a typed formula to what it can mean at its place in the work."""
