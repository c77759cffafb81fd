"""The manifests of the benchmarks, rebuilt from their public sources."""
