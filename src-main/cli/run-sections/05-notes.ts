import type { RunSection } from '../run-text'
import { sections } from '../text'

const describeNotes: RunSection = ({ tags, note }) =>
  sections(tags.length > 0 && `Tags: ${tags.join(', ')}`, note)

export default describeNotes
