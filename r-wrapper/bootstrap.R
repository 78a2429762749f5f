# devtools and pak run this before they copy the package away from the engine's sources.
source("tools/engine.R")
bundle_engine()
