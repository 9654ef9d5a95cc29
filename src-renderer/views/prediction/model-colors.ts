import { SERIES_COLORS } from '@renderer/colors'

export const MODEL_COLORS = { simulated: SERIES_COLORS[0], predicted: SERIES_COLORS[1] }
