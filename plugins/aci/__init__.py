"""What the editions of ACI 318 share: uncited formulas, and the procedure that applies them."""
