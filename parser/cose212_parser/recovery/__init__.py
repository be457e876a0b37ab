"""What happens after a parse sticks. A valid program never loads this package."""
