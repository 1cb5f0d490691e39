"""The proof: one sheet on which to judge a screen."""
