import type { RunSection } from '../run-text'

const describeTrust: RunSection = ({ trust }) => trust && `Trust: ${trust.label}.`

export default describeTrust
