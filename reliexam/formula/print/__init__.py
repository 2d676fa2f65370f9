"""From a formula to LaTeX or plain text, as a teacher writes it."""
