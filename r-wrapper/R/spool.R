# Columns go to and from the engine's Arrow files through a spool: bare doubles, one column after
# another. R then needs no Arrow package, and no matrix passes through Java's small heap.

scratch_path <- function() {
  tempfile("dosetrim-", tempdir(check = TRUE), ".arrow")
}

# A path that is removed when the calling function ends.
local_scratch <- function(frame = parent.frame()) {
  path <- scratch_path()
  withr::defer(unlink(path), frame)
  path
}

column_spec <- function(name, type = "numbers", width = 1, members = NULL) {
  list(name = name, type = type, width = width, members = members)
}

# Writes vectors and matrices to an Arrow file. By default a matrix becomes a column of lists.
write_table <- function(path, columns, specs = NULL, metadata = NULL) {
  if (is.null(specs)) {
    specs <- lapply(names(columns), function(name) {
      values <- columns[[name]]
      column_spec(name, if (is.matrix(values)) "lists" else "numbers", NCOL(values))
    })
  }
  spool <- local_scratch()
  write_spool(spool, columns)
  engine(
    "pack",
    spool = file_uri(spool), target = file_uri(path), rows = NROW(columns[[1]]),
    columns = specs, metadata = metadata
  )
}

write_spool <- function(spool, columns) {
  connection <- file(spool, "wb")
  on.exit(close(connection))
  for (values in columns) {
    for (j in seq_len(NCOL(values))) {
      column <- if (is.matrix(values)) values[, j] else values
      writeBin(as.double(column), connection, endian = "little")
    }
  }
}

read_table <- function(path, rows, specs) {
  spool <- local_scratch()
  engine("unpack", path = file_uri(path), spool = file_uri(spool), columns = specs)
  connection <- file(spool, "rb")
  withr::defer(close(connection))
  columns <- lapply(specs, function(spec) {
    values <- readBin(connection, "double", as.double(rows) * spec$width, endian = "little")
    if (spec$type %in% c("lists", "struct")) {
      dim(values) <- c(rows, spec$width)
      colnames(values) <- spec$members
    }
    values
  })
  stats::setNames(columns, vapply(specs, function(spec) spec$name, ""))
}
