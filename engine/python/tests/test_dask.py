import shutil
from pathlib import Path

from dask_convert import convert_folder
from distributed import Client, LocalCluster

import jopan


def test_two_workers_convert_a_folder(sample: Path, tmp_path: Path) -> None:
    source, target = tmp_path / "in", tmp_path / "out"
    names = [f"{year}/a.{extension}" for year in range(2020, 2024) for extension in ("hwp", "hwpx")]
    for name in names:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(sample, source / name)
    (source / "broken.hwp").write_bytes(b"no document")

    loopback = "127.0.0.1:0"
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=loopback,
        worker_dashboard_address=loopback,
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, Client(cluster) as client:
        assert convert_folder(client, source, target) == {"converted": 8, "failed": 1}
        done = client.run(lambda dask_worker: dask_worker.state.executed_count)
        assert len(done) == 2 and all(done.values())
        assert convert_folder(client, source, target) == {"done before": 8, "failed": 1}

    expected = jopan.open(sample).to_pdf().data
    outputs = {path: path.read_bytes() for path in target.rglob("*") if path.is_file()}
    assert outputs == {target / f"{name}.pdf": expected for name in names}
