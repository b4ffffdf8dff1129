"""From a fit to the workshop: press fits, bearings, keys, gauges, mating parts, sorting and sharing out."""
