"""From linear light to the delivered pixels."""
