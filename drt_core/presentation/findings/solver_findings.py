"""How the solvers compare, in a sentence."""

import pandas as pd

from drt_core.studies.trials import WITH_WALKS
from drt_core.words import listed


def finding(table: pd.DataFrame) -> str:
    """Return a sentence on how each solver did with walks, from the summary of the trials."""
    parts = []
    for _, row in table[table["Service"] == WITH_WALKS].iterrows():
        mean_min, above = row["Mean (min)"], row["Mean over bound (%)"]
        if row["Proven"]:
            outcome = f"proves that {mean_min:,.1f} min is the best possible"
        elif pd.isna(mean_min):
            outcome = "serves fewer riders"
        else:
            outcome = f"averages {mean_min:,.1f} min"
            outcome += "" if pd.isna(above) else f" ({above:z.1f} % above the bound)"
        parts.append(f"{row['Solver']} {outcome}")
    return f"With walks, {listed(parts)}."
