"""What a command line may say: the parser of both programs, and the options that they share."""
