# Columns go to and from the engine's Arrow files through a spool, which holds each as bare doubles.
# R then needs no Arrow package, and no matrix passes through Java's small heap.

scratch_path <- function() {
  tempfile("dosetrim-", tempdir(check = TRUE), ".arrow")
}

# A path that is removed when the calling function ends.
local_scratch <- function(frame = parent.frame()) {
  path <- scratch_path()
  withr::defer(unlink(path), frame)
  path
}

# Writes vectors and matrices to an Arrow file. By default a matrix becomes a column of lists.
write_table <- function(path, columns, specs = NULL, metadata = NULL) {
  if (is.null(specs)) {
    specs <- lapply(names(columns), function(name) {
      values <- columns[[name]]
      list(name = name, type = if (is.matrix(values)) "lists" else "numbers", width = NCOL(values))
    })
  }
  spool <- local_scratch()
  starts <- write_spool(spool, columns)
  engine(
    "pack",
    spool = file_uri(spool), target = file_uri(path), rows = NROW(columns[[1]]),
    columns = specs, starts = starts, metadata = metadata
  )
}

# Gives the byte at which each vector or matrix starts.
write_spool <- function(spool, columns) {
  connection <- file(spool, "wb")
  on.exit(close(connection))
  append <- function(values) {
    start <- file.size(spool)
    start <- start + write_doubles(values, connection)
    flush(connection)
    stopifnot("it was cut short" = file.size(spool) >= start + 8 * length(values))
    start
  }
  tryCatch(vapply(unname(columns), append, 0), error = function(error) {
    bridge_error(
      "A temporary file could not be written (", conditionMessage(error), "). ",
      "Free some disk space, or set TMPDIR to another folder."
    )
  })
}

# Gives the number of bytes that it put before the values.
write_doubles <- function(values, connection) {
  # A class may give the doubles another meaning, as integer64 does.
  plain <- is.matrix(values) && is.double(values) && !is.object(values)
  if (plain && length(values) <= .Machine$integer.max) {
    # Unlike writeBin(), serialize() needs no copy. Version 2 has a fixed header, then the
    # bare values, then the attributes.
    serialize(values, connection, xdr = FALSE, version = 2)
    return(length(serialize(double(), NULL, xdr = FALSE, version = 2)))
  }
  for (j in seq_len(NCOL(values))) {
    writeBin(as.double(if (is.matrix(values)) values[, j] else values), connection)
  }
  0
}

# `contents` is the engine's description of the file: its `rows` and `columns`.
read_table <- function(path, contents) {
  rows <- contents$rows
  specs <- contents$columns
  spool <- local_scratch()
  counts <- as.double(rows) * vapply(specs, function(spec) as.double(spec$width), 0)
  engine(
    "unpack",
    path = file_uri(path), spool = file_uri(spool), columns = specs,
    starts = 8 * (cumsum(counts) - counts)
  )
  connection <- file(spool, "rb")
  withr::defer(close(connection))
  columns <- lapply(specs, function(spec) {
    values <- readBin(connection, "double", as.double(rows) * spec$width)
    if (spec$type %in% c("lists", "struct")) {
      dim(values) <- c(rows, spec$width)
      if (length(spec$members) > 0) colnames(values) <- spec$members
    }
    values
  })
  stats::setNames(columns, vapply(specs, function(spec) spec$name, ""))
}
