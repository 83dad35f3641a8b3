"""A Parquet file, through pyarrow."""

from exactld.formats.files import MAX_BYTES
from exactld.formats.tables.frames import read_frame
from exactld.formats.tables.sheet import MAX_ROWS, Layout, Sheet, require_cells, too_many_rows
from exactld.model.errors import InputError, LimitError, quoted

_BATCH = 1000  # rows; a file's own account of its size may be false, so it is checked as it grows


def read_parquet(data: bytes, layout: Layout) -> Sheet:
    """The file's table, under the limits of any other."""
    try:
        import pyarrow as pa
        from pyarrow.parquet import ParquetFile
    except ImportError:
        raise InputError(
            "reading Parquet needs pyarrow; install it with: pip install 'exactld[parquet]'"
        ) from None
    try:
        file = ParquetFile(pa.BufferReader(data), arrow_extensions_enabled=False)
        stated = file.metadata
        groups = map(stated.row_group, range(stated.num_row_groups))
        _require_size(stated.num_rows, stated.num_columns, sum(g.total_byte_size for g in groups))
        batches, rows, size = [], 0, 0
        for batch in file.iter_batches(_BATCH, use_threads=False):
            batches.append(batch)
            rows, size = rows + len(batch), size + batch.nbytes
            _require_size(rows, stated.num_columns, size)
        return read_frame(pa.Table.from_batches(batches, file.schema_arrow), layout)
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(
            f"not a readable Parquet file ({quoted(error)}); export it again."
        ) from None


def _require_size(rows: int, columns: int, size: int) -> None:
    if rows > MAX_ROWS:
        raise too_many_rows()
    require_cells(rows * columns)
    if size > MAX_BYTES:
        raise LimitError(f"it unpacks to over {MAX_BYTES // 10**6} MB; drop the unused columns.")
