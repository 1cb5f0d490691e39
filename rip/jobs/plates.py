"""A job that writes plates."""

from dataclasses import replace

from rip.files.saving import AtomicWrites
from rip.image.source import Source
from rip.jobs.methods import Kind, SetUp
from rip.jobs.outputs import check_outputs, plate_files, plate_names, view_files
from rip.jobs.plate_job import PlateJob
from rip.jobs.results import Result
from rip.writers import LabelledPlate, format_for, write_plates


def make_plates(source: Source, set_up: SetUp[Kind], options: Kind, image: object = None) -> Result:
    """Mistakes are looked for before the slow steps, which are compiling and writing. `image` is not overwritten."""
    if options.output:
        format_for(options.output, options.write_settings)
    job = PlateJob(source, set_up, options)
    numbers, inks = job.numbers, job.inks.on_press
    wanted = [(number, ink, sheet) for number in numbers for ink in inks for sheet in job.sheets[number]]
    names = [
        name
        for number, own in job.sheets.items()
        for name in plate_names(numbers, inks, number, [each.place for each in own])
    ]
    paths, views = (
        plate_files(options.output, names) if options.output else [],
        view_files(numbers, options, job.sheets),
    )
    check_outputs(paths, views, image, options)

    separations = [job.separation(*each, None, None) for each in wanted]
    plates = [
        LabelledPlate(
            own.plate, ink.name, " ".join(filter(None, (f"p{number}" if len(numbers) > 1 else "", sheet.name)))
        )
        for own, (number, ink, sheet) in zip(separations, wanted, strict=True)
    ]
    with AtomicWrites() as writes:
        if paths:
            inked = write_plates(plates, paths, options.write_settings, writes)
            separations = [
                replace(each, output=path, ink=own) for each, path, own in zip(separations, paths, inked, strict=True)
            ]
        if views:
            from rip.jobs.views import write_views

            write_views(job, writes)
    first = job.pages[numbers[0]]
    return Result(separations=tuple(separations), placement=str(first.placement), colour=first.colour_note)
