/**
 * Tables by column, and the {@code RowKey} of a row.
 *
 * <p>Add a column where the table is made, which for a result is {@code Inference.describe} or
 * {@code Estimates.tabulate}. Replies carry each column's type, so the wrappers need no change. A
 * result keeps the columns in {@code Columns.OF_RESULTS}, a file those in {@code ResultFile}, and a
 * pool averages those in {@code Pool.AVERAGED}.
 */
package org.dosetrim.internal.table;
