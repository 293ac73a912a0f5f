# po/update.py makes the template.
import('i18n').gettext('orple')
