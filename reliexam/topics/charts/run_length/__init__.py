"""How soon a chart signals: the chance in one sample, the ARL and the run length's distribution."""
