"""How a plan performs: its OC curve, risks, outgoing quality and amount of inspection."""
