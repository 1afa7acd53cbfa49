"""The paper: Hermite averages, and refining by IHB and HB-LRm."""
