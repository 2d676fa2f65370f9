"""From judged steps to what the student is told."""
