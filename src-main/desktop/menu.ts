import { Menu, type MenuItemConstructorOptions } from 'electron'
import { z } from 'zod'
import type { MenuEntry } from '../workbench/protocol'

const ROLES = [
  'quit',
  'undo',
  'redo',
  'cut',
  'copy',
  'paste',
  'selectAll',
  'zoomIn',
  'zoomOut',
  'resetZoom',
  'togglefullscreen',
  'minimize',
] as const

const menuEntries: z.ZodType<MenuEntry[]> = z.array(
  z.object({
    label: z.string().optional(),
    id: z.string().optional(),
    accelerator: z.string().optional(),
    role: z.enum(ROLES).optional(),
    submenu: z.lazy(() => menuEntries).optional(),
  }),
)

/** The page describes the menu, because it knows the language, the views and the recent files. */
export function setMenu(described: unknown, onChosen: (id: string) => void): void {
  const parsed = menuEntries.safeParse(described)
  if (!parsed.success) return
  const itemOf = ({ label, id, accelerator, role, submenu }: MenuEntry): MenuItemConstructorOptions => {
    if (label === undefined) return { type: 'separator' }
    // A single "&" would underline the next letter of a file's name.
    const item = { label: label.replaceAll('&', '&&'), ...(accelerator ? { accelerator } : {}) }
    if (submenu) return { ...item, enabled: submenu.length > 0, submenu: submenu.map(itemOf) }
    return role
      ? { ...item, role: role as (typeof ROLES)[number] }
      : { ...item, click: () => onChosen(id ?? '') }
  }
  const appMenu: MenuItemConstructorOptions[] = process.platform === 'darwin' ? [{ role: 'appMenu' }] : []
  Menu.setApplicationMenu(Menu.buildFromTemplate([...appMenu, ...parsed.data.map(itemOf)]))
}
