import { watchEffect } from 'vue'
import { useRouter } from 'vue-router'
import type { DesktopBridge, MenuEntry } from '@main/workbench/protocol'
import { commands } from './commands'
import { t } from './i18n'
import { otherLanguage, switchLanguage } from './language'
import { useImports } from './stores/imports'
import { useRecentPaths } from './stores/recent-paths'
import { isDark } from './theme'
import { listedPages } from './views/registry'

const SEPARATOR = {}
const NUMBERED_PAGES = 9

/** Keeps the desktop's menu in step with the page, and opens the files that the system hands over. */
export function useNativeMenu(desktop: DesktopBridge): void {
  const router = useRouter()
  const imports = useImports()
  const recent = useRecentPaths()
  const actions = new Map<string, () => unknown>()

  function item(label: string, action: () => unknown, accelerator?: string): MenuEntry {
    actions.set(label, action)
    return { label, id: label, accelerator }
  }
  const roles = (...names: string[]): MenuEntry[] => names.map((role) => ({ role, label: t(`menu.${role}`) }))
  const command = (title: string): MenuEntry =>
    item(t(title), () => commands.value.find((offered) => offered.title === title)?.run?.())

  async function choose(kind: 'files' | 'folders'): Promise<void> {
    const paths = await desktop.choosePaths(kind)
    if (paths.length > 0) await imports.start({ paths })
  }

  watchEffect(() => {
    const file = [
      item(t('session.title'), () => router.push('/new'), 'CmdOrCtrl+N'),
      item(t('menu.openFolder'), () => choose('folders'), 'CmdOrCtrl+O'),
      item(t('menu.openFiles'), () => choose('files'), 'CmdOrCtrl+Shift+O'),
      {
        label: t('menu.recent'),
        submenu: recent.paths.map((path) => item(path, () => imports.start({ paths: [path] }))),
      },
    ]
    const pages = listedPages.map(({ title, path }, at) =>
      item(t(title), () => router.push(path), at < NUMBERED_PAGES ? `CmdOrCtrl+${at + 1}` : undefined),
    )
    const theme = item(
      t(isDark.value ? 'common.lightTheme' : 'common.darkTheme'),
      () => (isDark.value = !isDark.value),
    )
    desktop.setMenu([
      { label: t('menu.file'), submenu: [...file, SEPARATOR, ...roles('quit')] },
      {
        label: t('menu.edit'),
        submenu: [...roles('undo', 'redo'), SEPARATOR, ...roles('cut', 'copy', 'paste', 'selectAll')],
      },
      {
        label: t('menu.view'),
        submenu: [
          ...pages,
          SEPARATOR,
          theme,
          item(otherLanguage.value.name, switchLanguage),
          ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen', 'minimize'),
        ],
      },
      { label: t('menu.help'), submenu: [command('menu.palette'), command('common.showKeys')] },
    ])
  })

  desktop.onRequest(
    (request) =>
      void ('open' in request ? imports.start({ paths: request.open }) : actions.get(request.menuItem)?.()),
  )
}
