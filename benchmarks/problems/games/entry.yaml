# Forty like firms, and room for ten.
agents:
  firm: {for: i in 1..40, variables: {enters: {type: binary}}, maximize: "enters[i] * (10.5 - sum(enters))"}
