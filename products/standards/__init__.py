"""Facts fixed by ISO standards and by the DSB's Change Request Forms (CRFs)."""
