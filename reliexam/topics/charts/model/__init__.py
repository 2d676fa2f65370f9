"""Charts and joint schemes as a spec declares them."""
