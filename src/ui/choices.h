/* Fills pickers from the library and the diagram. */
#pragma once

#include "edit/diagram.h"
#include "ui/picker.h"

/* The `detail` of a pick that adds something other than a node. */
#define ORPLE_PICK_INPUT "input"
#define ORPLE_PICK_NOTE "note"
#define ORPLE_PICK_FRAME "frame"

/* Everything that can be added; or, given the socket that a wire hangs from, what fits that. */
OrplePicker *orple_type_picker_new (const OrpleDiagram *diagram, const OrpleSocket *socket);

/* A pick for each output that may feed the port. Its `id` is the source and its `detail` the port.
 * A wired port also gets a pick with no source, to cut the wire. */
void orple_picker_add_sources (OrplePicker *picker, const OrpleDiagram *diagram,
                               const OrpleCard *card, const OrplePort *port);
