"""What can be asked of any lifetime, with the classic errors. `reliexam.lifetime` does the working."""
