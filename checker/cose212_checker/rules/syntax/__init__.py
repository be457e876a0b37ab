"""What the parser rejects, and what it reads otherwise than was meant."""
